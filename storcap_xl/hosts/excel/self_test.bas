Option Explicit
Option Private Module

' The Self-test button. It works only on workbooks that it makes, and changes no setting of Excel's.

Private Const AUTOMATIC As Long = -4105

Private scratch As Object
Private example As Object
Private madeBooks As Collection

Public Sub RunSelfTest()
    Set scratch = Nothing
    Set example = Nothing
    Set madeBooks = New Collection
    BeginReport
    #If Mac Then
        Record "SKIP", "Everything", "on a Mac, choose New workbook, then Size warehouse, then Manager report"
    #Else
        RunChecks
        CloseMadeBooks
    #End If
    ShowReport
End Sub

#If Mac Then
#Else

Private Sub RunChecks()
    Dim entry As Variant
    Check "The add-in is hidden again after it starts", "hidden"
    If Not Check("xlwings' DLL loads", "dll") Then
        Record "SKIP", "The rest", "it needs the DLL"
        Exit Sub
    End If
    If Not Check("Python starts", "python") Then
        Record "SKIP", "The rest", "it needs Python"
        Exit Sub
    End If
    If Check("A scratch workbook opens, and calculates by itself", "scratch") Then
        For Each entry In CellChecks()
            Check CStr(entry(0)), "cell", entry
        Next entry
        Check "A formula waits for the formulas that it reads", "waits"
        RunWorkbookChecks
        Check "Formulas come back after Python is ended", "recovery"
    Else
        Record "SKIP", "The rest", "it needs that workbook"
    End If
End Sub

Private Sub RunWorkbookChecks()
    Dim entry As Variant
    If Not Check("Button: New workbook", "new") Then
        Record "SKIP", "The new workbook and the other buttons", "they need that workbook"
        Exit Sub
    End If
    Check "The new workbook shows its answer", "answer"
    Check "The answer follows an edit", "edit"
    Check "A row under the items counts", "row"
    For Each entry In OtherButtons()
        Check "Button: " & entry(1), "button", entry
    Next entry
    Check "Button: Are we on plan?", "signed"
    Check "Button: Open an export", "export"
    Check "The saved workbook holds no link to the add-in", "links"
End Sub

' Each check returns a remark if it passes, and raises an error if it fails.
Private Function Check(title As String, which As String, Optional entry) As Boolean
    Dim remark As String
    On Error GoTo failed
    Application.StatusBar = "StorCap's self-test: " & title
    Select Case which
        Case "hidden": Expect ThisWorkbook.IsAddin, "it shows as a workbook. Close it without saving, and start Excel again"
        Case "dll": LoadDll
        Case "python": remark = CheckPython()
        Case "scratch": OpenScratch
        Case "cell": ExpectFromCell CStr(entry(1)), CDbl(entry(2))
        Case "waits": remark = CheckWaiting()
        Case "new": Set example = PressForWorkbook(NEW_WORKBOOK, scratch)
        Case "answer": ExpectAnswer example.Worksheets(1), FIRST_ANSWER
        Case "edit": remark = CheckEdit()
        Case "row": CheckNewRow
        Case "button": CheckButton CStr(entry(0)), CBool(entry(2)), CStr(entry(3))
        Case "signed": CheckSigned
        Case "export": CheckExport
        Case "links": CheckLinks
        Case "recovery": CheckRecovery
        Case Else: Expect False, "there is no such check"
    End Select
    Record "PASS", title, remark
    Check = True
    Exit Function
failed:
    Record "FAIL", title, Err.Description
End Function

Private Sub Expect(ByVal holds As Boolean, otherwise As String)
    If Not holds Then Err.Raise 1000, Description:=otherwise
End Sub

Private Function SecondsSince(began As Double) As String
    SecondsSince = Format$(Timer - began, "0.0") & " s"
End Function

Private Function CheckPython() As String
    Dim began As Double
    began = Timer
    RunningServer "Self-test"
    CheckPython = SecondsSince(began)
End Function

Private Sub OpenScratch()
    Set scratch = Workbooks.Add
    madeBooks.Add scratch
    Expect Application.Calculation = AUTOMATIC, "calculation is not automatic. Choose Formulas > Calculation Options > Automatic"
    scratch.Worksheets(1).Range("A1:A" & MANY_ROWS).Value2 = 1
End Sub

Private Sub ExpectNumber(cell As Object, wanted As Double)
    Dim found As Variant, told As String
    found = cell.Value2
    If VarType(found) = vbDouble Then
        If Abs(found - wanted) < 0.000001 Then Exit Sub
    End If
    told = "the cell shows " & cell.Text & ", and not " & wanted
    If IsError(found) Then told = told & ". STORCAP_CHECK says: " & StorCapCall("STORCAP_CHECK", Array("RAN1", 1))
    Expect False, told
End Sub

Private Sub ExpectFromCell(formula As String, wanted As Double)
    Dim cell As Object
    Set cell = scratch.Worksheets(1).Range("C1")
    cell.formula = formula
    ExpectNumber cell, wanted
    cell.ClearContents
End Sub

' Excel tries the formula that was entered last first, before its input is ready.
Private Function CheckWaiting() As String
    Dim sheet As Object, calls As Long, early As Long
    Set sheet = scratch.Worksheets(1)
    sheet.Range("E1").Value2 = 10
    sheet.Range("E2").formula = "=2*E1"
    sheet.Range("E3").formula = "=STORCAP_RAN1(E2,1)"
    ExpectNumber sheet.Range("E3"), 20
    calls = FormulaCalls
    early = EarlyCalls
    sheet.Range("E1").Value2 = 50
    ExpectNumber sheet.Range("E3"), 100
    calls = FormulaCalls - calls
    sheet.Range("E3").ClearContents
    Expect calls = 1, "one edit called Python " & calls & " times"
    CheckWaiting = "early calls passed over: " & (EarlyCalls - early)
End Function

Private Function OpenNames() As String
    Dim book As Object
    OpenNames = "/"
    For Each book In Workbooks
        OpenNames = OpenNames & book.Name & "/"
    Next book
End Function

' Returns the workbook that the button opened, or Nothing. A button that has nothing to say has worked.
Private Function Press(action As String, target As Object) As Object
    Dim before As String, message As String
    before = OpenNames()
    message = CallButton(action, HexOf(CStr(target.Name)))
    Set Press = OpenedSince(before)
    Expect message = "", message
End Function

Private Function OpenedSince(before As String) As Object
    Dim book As Object
    For Each book In Workbooks
        If InStr(before, "/" & book.Name & "/") = 0 And IsOurs(book) Then
            madeBooks.Add book
            Set OpenedSince = book
        End If
    Next book
End Function

' Only what lies in StorCap's own folder is ever closed and deleted.
Private Function IsOurs(book As Object) As Boolean
    IsOurs = LCase$(Right$(book.Path, 7)) = "storcap"
End Function

Private Function PressForWorkbook(action As String, target As Object) As Object
    Dim opened As Object
    Set opened = Press(action, target)
    Expect Not opened Is Nothing, "no workbook opened"
    Set PressForWorkbook = opened
End Function

Private Sub CheckButton(action As String, opensWorkbook As Boolean, filledSheet As String)
    If opensWorkbook Then
        PressForWorkbook action, example
    Else
        Press action, example
    End If
    If filledSheet <> "" Then ExpectAnswer example.Worksheets(filledSheet), ""
End Sub

' Wherever on the sheet the answer's sentence stands. With no opening given, any answer will do.
Private Sub ExpectAnswer(sheet As Object, opening As String)
    Dim value As Variant, found As String, status As String
    For Each value In sheet.UsedRange.Value2
        If VarType(value) = vbString Then
            If found = "" And value Like "Own #*" Then found = value
            If value Like "No answer*" Or value Like "StorCap *" Then status = value
        End If
    Next value
    Expect found <> "", "the sheet " & sheet.Name & " has no answer. " & status
    Expect Left$(found, Len(opening)) = opening, "it says " & Left$(found, 10) & "and not " & opening
End Sub

Private Function CheckEdit() As String
    Dim began As Double, calls As Long, took As String
    began = Timer
    calls = FormulaCalls
    example.Names("lease_cost").RefersToRange.Value2 = DEAR_LEASE
    ExpectAnswer example.Worksheets(1), DEAR_ANSWER
    calls = FormulaCalls - calls
    took = SecondsSince(began) & ", calls of Python: " & calls
    Expect calls <= MOST_CALLS, took
    CheckEdit = took
End Function

' Types the first item again under the last, as a paste would. The range that is read must grow.
Private Sub CheckNewRow()
    Dim sheet As Object, cell As Object, height As Long, column As Long
    example.Names("own_cost").RefersToRange.Value2 = OWN_COST
    Set sheet = example.Worksheets(ITEMS_SHEET)
    height = Application.WorksheetFunction.CountA(sheet.Columns(1))
    sheet.Cells(height + 1, 1).Value2 = "One more"
    For column = 2 To Application.WorksheetFunction.CountA(sheet.Rows(1))
        Set cell = sheet.Cells(2, column)
        If Not cell.HasFormula And Not IsEmpty(cell.Value2) Then sheet.Cells(height + 1, column).Value2 = cell.Value2
    Next column
    ExpectAnswer example.Worksheets(1), GROWN_ANSWER
End Sub

' Signs a report, and holds the same stock against it. Python picks the report itself.
Private Sub CheckSigned()
    Dim report As Object, before As String, message As String, existing As Object
    Set existing = example.Names("existing").RefersToRange
    existing.Value2 = EXISTING_POSITIONS
    On Error GoTo failed
    Set report = PressForWorkbook(REPORT_BUTTON, example)
    before = OpenNames()
    message = AskPython("hold_against", Array(HexOf(CStr(example.Name)), report.Path & Application.PathSeparator & report.Name))
    Set report = OpenedSince(before)
    Expect message = "", message
    Expect Not report Is Nothing, "no workbook opened"
    Expect InStr(report.Worksheets(1).Range("A3").Value2, ON_PLAN) > 0, "the report does not open with the comparison"
    existing.ClearContents
    Exit Sub
failed:
    message = Err.Description
    existing.ClearContents ' the next check is of a new building
    Expect False, message
End Sub

' Over a filtered sheet. Python picks the file and answers the question itself.
Private Sub CheckExport()
    Dim sheet As Object, message As String, codes As Variant, i As Long
    Set sheet = example.Worksheets(ITEMS_SHEET)
    sheet.Range("A1").CurrentRegion.AutoFilter 2, ">=" & LEAST_SHOWN
    message = AskPython("open_sample", Array(HexOf(CStr(example.Name))))
    Expect message = "", message
    codes = Split(EXPORT_CODES)
    For i = 0 To UBound(codes)
        Expect CStr(sheet.Cells(i + 2, 1).Value2) = codes(i), "the code " & codes(i) & " became " & sheet.Cells(i + 2, 1).Text
        Expect Not sheet.Rows(i + 2).Hidden, "a filter still hides row " & (i + 2)
    Next i
    ExpectAnswer example.Worksheets(1), EXPORT_ANSWER
End Sub

' The workbook and the add-in define the same names. A new formula must take the workbook's.
Private Sub CheckLinks()
    Dim cell As Object, saved As String
    Set cell = example.Worksheets.Add.Range("A1")
    cell.formula = "=STORCAP_RAN1(100,1)"
    ExpectNumber cell, 100
    example.Save
    saved = example.Path & Application.PathSeparator & example.Name
    Expect AskPython("count_links", Array(saved)) = 0, "it links to another file, so its formulas would fail on another PC"
End Sub

Private Sub CheckRecovery()
    Dim ended As Variant
    ended = AskPython("process_id", Array())
    EndPython
    ExpectFromCell "=STORCAP_RAN1(7,1)", 7
    Expect AskPython("process_id", Array()) <> ended, "Python could not be ended"
End Sub

Private Sub EndPython()
    On Error Resume Next ' it ends before it can answer
    AskPython "end_process", Array()
End Sub

Private Function AskPython(question As String, arguments)
    Dim server As Object
    Set server = RunningServer("Self-test")
    AskPython = server.CallUDF("storcap_xl.hosts.excel.self_test_calls", question, arguments, ThisWorkbook, Nothing)
End Function

Private Sub CloseMadeBooks()
    Dim book As Object
    For Each book In madeBooks
        Discard book
    Next book
End Sub

Private Sub Discard(book As Object)
    Dim saved As String
    On Error GoTo failed
    If book.Path <> "" Then saved = book.Path & Application.PathSeparator & book.Name
    book.Close False
    If saved <> "" Then CreateObject("Scripting.FileSystemObject").DeleteFile saved
    Exit Sub
failed:
    Record "NOTE", "A scratch workbook was left in your StorCap folder", Err.Description
End Sub

#End If

Option Explicit
Option Private Module

' The self-test's report: lines of plain text that hold nothing of the user's.

Private Const LANGUAGE As Long = 1
Private Const REGION As Long = 2
Private Const DECIMAL_MARK As Long = 3
Private Const LIST_MARK As Long = 5

Private told As Collection
Private passes As Long
Private faults As Long

Public Sub BeginReport()
    Dim bits As String
    Set told = New Collection
    passes = 0
    faults = 0
    #If Win64 Then
        bits = "64-bit"
    #Else
        bits = "32-bit"
    #End If
    told.Add "StorCap's self-test. " & VERSIONS
    On Error Resume Next
    told.Add "Excel " & Application.Version & ", build " & Application.Build & ", " & bits & ", on " & Application.OperatingSystem
    told.Add "Language " & Application.International(LANGUAGE) & ", region " & Application.International(REGION) & _
        ", decimal mark " & Application.International(DECIMAL_MARK) & " list separator " & Application.International(LIST_MARK)
End Sub

' Also to the log, which then shows how far a test came that Excel did not survive.
Public Sub Record(verdict As String, title As String, ByVal remark As String)
    Dim entry As String, advice As String
    If verdict = "PASS" Then passes = passes + 1
    If verdict = "FAIL" Then faults = faults + 1
    entry = verdict & "  " & title
    WriteLog "Self-test: " & entry & " " & remark
    If remark <> "" Then entry = entry & ": " & WithoutFolders(OneLine(remark))
    told.Add entry
    If verdict = "FAIL" Then advice = BlockedAdvice(remark)
    If advice <> "" Then told.Add "      " & advice
End Sub

' A folder can name the user or the company. Only the last part of the last path stays.
Public Function WithoutFolders(ByVal text As String) As String
    Dim home As Variant, first As Long, share As Long
    For Each home In Array(HomeFolder(), NarrowHomeFolder())
        text = Replace(text, home, "C:\~", 1, -1, vbTextCompare)
    Next home
    first = InStr(text, ":\") - 1
    share = InStr(text, "\\")
    If share > 0 And (share < first Or first < 1) Then first = share
    If first > 0 Then text = Left$(text, first - 1) & "..." & Mid$(text, InStrRev(text, "\"))
    WithoutFolders = text
End Function

Public Sub ShowReport()
    Dim summary As String, everything As String, sheet As Object, i As Long
    summary = passes & " passed, " & faults & " failed."
    If faults > 0 Then summary = summary & " For the cause, run: storcap doctor"
    told.Add summary
    Application.StatusBar = False
    On Error GoTo noSheet
    Set sheet = Workbooks.Add.Worksheets(1)
    For i = 1 To told.Count
        sheet.Cells(i, 1).Value2 = "'" & told(i)
        If Left$(told(i), 4) = "FAIL" Then sheet.Cells(i, 1).Font.Bold = True
    Next i
    sheet.Columns(1).ColumnWidth = 120
    sheet.Columns(1).WrapText = True
    sheet.Range("A1:A" & told.Count).Select
    sheet.Parent.Saved = True
    MsgBox summary & vbLf & vbLf & "The lines on this sheet are selected, ready to copy. They hold none of your data.", vbInformation, "StorCap"
    Exit Sub
noSheet:
    ' A message holds about 1,000 characters, so the passes are left out. Ctrl+C copies it.
    For i = 1 To told.Count
        If Left$(told(i), 4) <> "PASS" Then everything = everything & told(i) & vbLf
    Next i
    MsgBox everything, vbExclamation, "StorCap"
End Sub

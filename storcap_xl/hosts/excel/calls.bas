Option Explicit
Option Private Module

Private Const WHOLE_COLUMN As Long = 65536

Public EarlyCalls As Long

Public Function StorCapCall(functionName As String, arguments)
    #If Mac Then
        If functionName = "STORCAP_CHECK" Then
            StorCapCall = "Formulas do not run in Excel for Mac. Press Size warehouse for the results."
        Else
            StorCapCall = CVErr(2042)
        End If
    #Else
        Dim values() As Variant, result As Variant, i As Long, isEarly As Boolean
        On Error GoTo failed
        ReDim values(0 To UBound(arguments))
        For i = 0 To UBound(arguments)
            values(i) = PlainValue(arguments(i), isEarly)
            If isEarly Then
                ' Excel calls again once that input is calculated, so a solve now would be wasted.
                EarlyCalls = EarlyCalls + 1
                StorCapCall = CVErr(2042)
                Exit Function
            End If
        Next i
        result = CallFormula(functionName, values)
        If VarType(result) = vbString Then
            If Left$(result, 8) = "#VALUE! " Then
                result = CVErr(2015)
            ElseIf Left$(result, 6) = "#NUM! " Then
                result = CVErr(2036)
            End If
        End If
        StorCapCall = result
        Exit Function
failed:
        If functionName = "STORCAP_CHECK" Then
            StorCapCall = FailureText(Err.Description, 255)
        Else
            StorCapCall = CVErr(2042)
        End If
    #End If
End Function

' Value2, because Value rounds a cell that is formatted as money to four decimals.
Private Function PlainValue(argument, isEarly As Boolean)
    Dim height As Long, block As Object, values As Variant
    If Not IsObject(argument) Then
        PlainValue = argument
    ElseIf argument.Areas.Count > 1 Then
        PlainValue = CVErr(2015)
    Else
        Set block = argument
        If argument.Rows.Count >= WHOLE_COLUMN Then
            With argument.Worksheet.UsedRange
                height = .Row + .Rows.Count - argument.Row
            End With
            If height < 2 Then height = 2
            If height > argument.Rows.Count Then height = argument.Rows.Count
            Set block = argument.Resize(height)
        End If
        values = block.Value2
        isEarly = HasUncalculated(block, values)
        PlainValue = values
    End If
End Function

' A formula that Excel has yet to calculate reads as Empty, which a calculated one never does.
Private Function HasUncalculated(block As Object, values) As Boolean
    Dim formulas As Variant, row As Long, column As Long
    On Error GoTo unreadable ' a protected sheet can hide its formulas
    If Not HasFormulas(block) Then Exit Function
    If Not IsArray(values) Then
        HasUncalculated = IsEmpty(values)
        Exit Function
    End If
    For column = 1 To UBound(values, 2)
        If HasFormulas(block.Columns(column)) Then
            formulas = block.Columns(column).Formula
            For row = 1 To UBound(values, 1)
                If IsEmpty(values(row, column)) Then
                    If IsArray(formulas) Then HasUncalculated = Left$(formulas(row, 1), 1) = "=" Else HasUncalculated = True
                    If HasUncalculated Then Exit Function
                End If
            Next row
        End If
    Next column
unreadable:
End Function

' HasFormula is Null where only some cells have one.
Private Function HasFormulas(block As Object) As Boolean
    Dim every As Variant
    every = block.HasFormula
    If IsNull(every) Then HasFormulas = True Else HasFormulas = every
End Function

Public Sub StorCapPress(action As String)
    Dim bookName As String, message As String
    On Error GoTo failed
    If action = SELF_TEST Then
        RunSelfTest
        Exit Sub
    End If
    If Not ActiveWorkbook Is Nothing Then bookName = HexOf(ActiveWorkbook.Name)
    #If Mac Then
        ' Python runs in the background, and its script shows any message.
        message = AppleScriptTask(MAC_SCRIPT, "Press", action & " " & bookName)
        If message <> "" Then Err.Raise 1000, Description:=message
    #Else
        Application.StatusBar = "StorCap is working..."
        message = CallButton(action, bookName)
        Application.StatusBar = False
        If message <> "" Then MsgBox message, vbInformation, "StorCap"
    #End If
    Exit Sub
failed:
    message = FailureText(Err.Description, 900)
    Application.StatusBar = False
    MsgBox message, vbExclamation, "StorCap"
End Sub

' For Python. Excel may read a format from another program in the user's language, but never VBA's.
Public Function StorCapFormat(bookName, sheetName, cellAddress, formatCode) As String
    On Error GoTo failed
    Workbooks(bookName).Worksheets(sheetName).Range(cellAddress).NumberFormat = formatCode
    Exit Function
failed:
    StorCapFormat = Err.Description
End Function

' For Python. On a filtered sheet Excel writes to, and clears, only the rows that show.
Public Function StorCapUnfilter(bookName, sheetName) As String
    Dim sheet As Object, table As Object
    On Error GoTo failed
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    For Each table In sheet.ListObjects
        table.ShowAutoFilter = False
    Next table
    If sheet.FilterMode Then sheet.ShowAllData
    If sheet.AutoFilterMode Then sheet.AutoFilterMode = False
    Exit Function
failed:
    StorCapUnfilter = Err.Description
End Function

' For Python. A table would rewrite the new headers, and a merged cell keep one value of several.
Public Function StorCapPlainCells(bookName, sheetName) As String
    Dim sheet As Object, i As Long
    On Error GoTo failed
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    For i = sheet.ListObjects.Count To 1 Step -1
        sheet.ListObjects(i).Unlist
    Next i
    sheet.UsedRange.UnMerge
    sheet.Rows.Hidden = False
    sheet.Columns.Hidden = False
    Exit Function
failed:
    StorCapPlainCells = Err.Description
End Function

' As hexadecimal, a workbook's name cannot be taken for part of a command.
Public Function HexOf(text As String) As String
    Dim i As Long
    HexOf = "x"
    For i = 1 To Len(text)
        HexOf = HexOf & Right$("000" & Hex$(CodeAt(text, i)), 4)
    Next i
End Function

Private Function CodeAt(text As String, position As Long) As Long
    CodeAt = (CLng(AscW(Mid$(text, position, 1))) + 65536) Mod 65536
End Function

Public Sub StorCapRibbon(control As Object)
    StorCapPress CStr(control.Tag)
End Sub

Public Sub Auto_Open()
    #If Mac Then
        ' Mac is 1 and not True, so "Not Mac" would hold there too.
    #Else
        ' Excel refuses to describe the functions of a hidden workbook, which an add-in is.
        On Error Resume Next
        Application.ScreenUpdating = False
        ThisWorkbook.IsAddin = False
        DescribeFunctions
        ThisWorkbook.IsAddin = True
        ThisWorkbook.Saved = True
        Application.ScreenUpdating = True
    #End If
End Sub

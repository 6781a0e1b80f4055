Option Explicit
Option Private Module

Private Const FUNCTION_MODULE As String = "storcap_xl.udfs"
Private Const BUTTON_MODULE As String = "storcap_xl.hosts.excel.buttons"
Private Const NO_PYTHON As String = "StorCap could not run Python. In a terminal, run: storcap doctor"
Private Const WHOLE_COLUMN As Long = 65536

Public Function StorCapCall(functionName As String, arguments)
    #If Mac Then
        If functionName = "STORCAP_CHECK" Then
            StorCapCall = "Formulas do not run in Excel for Mac. Press Size warehouse for the results."
        Else
            StorCapCall = CVErr(2042)
        End If
    #Else
        Dim values() As Variant, result As Variant, i As Long
        On Error GoTo failed
        ReDim values(0 To UBound(arguments))
        For i = 0 To UBound(arguments)
            values(i) = PlainValue(arguments(i))
        Next i
        ' ThisWorkbook, never the caller: xlwings would look for Python code in its sheets.
        result = XLPy.CallUDF(FUNCTION_MODULE, functionName, values, ThisWorkbook, Nothing)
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
            StorCapCall = NO_PYTHON
        Else
            StorCapCall = CVErr(2042)
        End If
    #End If
End Function

' Value2, because Value rounds a cell that is formatted as money to four decimals.
Private Function PlainValue(argument)
    Dim height As Long
    If IsObject(argument) Then
        If argument.Areas.Count > 1 Then
            PlainValue = CVErr(2015)
        ElseIf argument.Rows.Count >= WHOLE_COLUMN Then
            With argument.Worksheet.UsedRange
                height = .Row + .Rows.Count - argument.Row
            End With
            If height < 2 Then height = 2
            If height > argument.Rows.Count Then height = argument.Rows.Count
            PlainValue = argument.Resize(height).Value2
        Else
            PlainValue = argument.Value2
        End If
    Else
        PlainValue = argument
    End If
End Function

Public Sub StorCapPress(action As String)
    Dim bookName As String, message As String
    On Error GoTo failed
    If Not ActiveWorkbook Is Nothing Then bookName = HexOf(ActiveWorkbook.Name)
    Application.StatusBar = "StorCap is working..."
    #If Mac Then
        ' Python runs in the background, shows its own message, and ends by calling CleanUp.
        message = AppleScriptTask(MAC_SCRIPT, "VbaHandler", MacParameters(action, bookName))
        If message = "1" Then GoTo failed
    #Else
        message = XLPy.CallUDF(BUTTON_MODULE, "press", Array(action, bookName), ThisWorkbook, Nothing)
        Application.StatusBar = False
        If message <> "" Then MsgBox message, vbInformation, "StorCap"
    #End If
    Exit Sub
failed:
    Application.StatusBar = False
    MsgBox NO_PYTHON & vbNewLine & vbNewLine & Left$(Err.Description, 600), vbExclamation, "StorCap"
End Sub

' The six fields that xlwings' AppleScript pastes into a shell command.
Public Function MacParameters(action As String, bookName As String) As String
    MacParameters = "false|" & MacInterpreter() & "|from " & BUTTON_MODULE & " import press_on_mac;" & _
        "press_on_mac('" & action & "','" & bookName & "')|storcap.xlam|Excel|/dev/null"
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

Public Sub CleanUp()
    Application.StatusBar = False
End Sub

Public Sub StorCapRibbon(control As Object)
    StorCapPress CStr(control.Tag)
End Sub

Public Sub Auto_Open()
    #If Not Mac Then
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

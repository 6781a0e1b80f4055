Option Explicit
Option Private Module

' A formula that called the add-in directly would store its path, and break on another computer.
Private Const ADD_IN As String = "'storcap.xlam'!"
Private Const NOT_INSTALLED As String = "StorCap is not installed here. Double-click Install StorCap in the" & _
    " downloaded workbooks folder, or run: storcap install. Then start Excel or Calc again."

Public Function StorCapCall(functionName As String, arguments)
    On Error GoTo absent
    StorCapCall = Application.Run(ADD_IN & "StorCapCall", functionName, arguments)
    Exit Function
absent:
    If functionName = "STORCAP_CHECK" Then
        StorCapCall = NOT_INSTALLED
    ElseIf InCalc() Then
        ' Calc would show CVErr as a text. It makes a real error of an array that fits no sheet.
        Dim cube(0, 0, 0) As Variant
        StorCapCall = cube
    Else
        StorCapCall = CVErr(2029)
    End If
End Function

' A cell that calls this gets an error while macros are off.
Public Function StorCapMacrosRun() As Boolean
    StorCapMacrosRun = True
End Function

Public Sub OpenExport()
    Press "open"
End Sub

Public Sub SizeWarehouse()
    Press "size"
End Sub

Public Sub ManagerReport()
    Press "report"
End Sub

Public Sub AreWeOnPlan()
    Press "signed"
End Sub

Private Sub Press(action As String)
    On Error GoTo absent
    If InCalc() Then
        PressInCalc action
    Else
        Application.Run ADD_IN & "StorCapPress", action
    End If
    Exit Sub
absent:
    MsgBox NOT_INSTALLED, vbExclamation, "StorCap"
End Sub

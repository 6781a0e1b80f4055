' No Option Explicit: GetProcessServiceManager is a function in LibreOffice, and must
' pass for an empty variable in Excel.
Option Private Module

' Calc calls itself Excel 11, which could not have opened this file.
Public Function InCalc() As Boolean
    InCalc = Val(Application.Version) < 12
End Function

Public Sub PressInCalc(action As String)
    Dim services As Object
    Set services = GetProcessServiceManager
    services.createInstance("org.storcap.Commands").trigger action
End Sub

' No Option Explicit: GetProcessServiceManager and ThisComponent are LibreOffice's, and must
' pass for empty variables in Excel.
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

' Calc's VBA can neither follow nor change a name of whole rows.
Public Function NameInCalc(rangeName As String) As Object
    Dim document As Object
    Set document = ThisComponent
    Set NameInCalc = document.NamedRanges.getByName(rangeName)
End Function

' A name whose cells were deleted looks as it did, so ask the cell that rests on them all.
Public Function LostCellsInCalc() As Boolean
    Dim document As Object
    Set document = ThisComponent
    LostCellsInCalc = document.Sheets.getByName("Extents").getCellRangeByName("B2").getError() <> 0
End Function

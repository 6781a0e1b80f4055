Option Explicit
Option Private Module

Private Const MANUAL As Long = -4135

' Excel takes manual calculation from the first workbook that it opens, and would show an old answer.
Public Sub BringUpToDate()
    RestoreNames
    If Application.Calculation = MANUAL Then Application.Calculate
End Sub

' Writing a cell empties the list of undos, so under AutoSave it waits until the workbook closes.
Public Sub KeepTheAnswer(ByVal isClosing As Boolean)
    On Error GoTo failed
    If InCalc() Then Exit Sub ' its extension does this, even with macros off
    If SavesItself(ThisWorkbook) And Not isClosing Then Exit Sub
    BringUpToDate
    If CellsNamed("answer_changes").Value = 0 Then Exit Sub
    CellsNamed("answer_saved").Value2 = CellsNamed("answer_now").Value2
failed:
End Sub

Private Function SavesItself(ByVal book As Object) As Boolean
    On Error Resume Next ' an older Excel has no AutoSave
    SavesItself = book.AutoSaveOn
End Function

Private Function CellsNamed(ByVal rangeName As String) As Object
    Set CellsNamed = ThisWorkbook.Names(rangeName).RefersToRange
End Function

' Deleting all of a sheet's cells breaks its name, and cutting them takes the name along.
Private Sub RestoreName(ByVal rangeName As String, ByVal sheetName As String)
    On Error GoTo renamed
    If SheetOf(rangeName) = sheetName Then Exit Sub
    If ThisWorkbook.Worksheets(sheetName) Is Nothing Then Exit Sub
    If InCalc() Then
        NameInCalc(rangeName).Content = "$'" & sheetName & "'.$1:$1048576"
    Else
        ThisWorkbook.Names(rangeName).RefersTo = "='" & sheetName & "'!$1:$1048576"
    End If
renamed:
End Sub

Private Function SheetOf(ByVal rangeName As String) As String
    On Error GoTo broken
    If InCalc() Then
        If Not LostCellsInCalc() Then SheetOf = NameInCalc(rangeName).ReferredCells.Spreadsheet.Name
    Else
        SheetOf = ThisWorkbook.Names(rangeName).RefersToRange.Worksheet.Name
    End If
broken:
End Function

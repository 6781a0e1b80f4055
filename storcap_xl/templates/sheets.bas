Option Explicit
Option Private Module

Private Sub ShowSheet(sheetName As String)
    On Error GoTo failed
    ThisWorkbook.Worksheets(sheetName).Visible = True
    ThisWorkbook.Worksheets(sheetName).Activate
    Exit Sub
failed:
    MsgBox "The sheet " & sheetName & " cannot be shown. Was it renamed, or is the workbook protected?", vbExclamation, "StorCap"
End Sub

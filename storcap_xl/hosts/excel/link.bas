Option Explicit
Option Private Module

' The line to Python on Windows: starting it, starting it again, and saying why that failed.

Private Const ADVICE As String = "Double-click Repair StorCap in your StorCap folder, or run: storcap doctor"
Private Const FOR_READING As Long = 1
Private Const FOR_APPENDING As Long = 8
Private Const IN_UTF16 As Long = -1

Public Restarts As Long
Public FormulaCalls As Long
Private wasRunning As Boolean
Private lastFailure As String
Private retryAt As Date

' A server that has died is started again, and given the call once more.
Public Function CallFormula(functionName As String, values)
    Dim server As Object, began As Date, result As Variant, cause As String, attempt As Long
    If Now < retryAt Then Err.Raise 1000, Description:=lastFailure
    began = Now
    FormulaCalls = FormulaCalls + 1
    For attempt = 1 To 2
        Set server = Started()
        If TryFormula(server, functionName, values, result, cause) Then
            CallFormula = result
            Exit Function
        End If
        WriteLog functionName & ": " & cause
        If Answers(server) Then Err.Raise 1000, Description:=cause
        Set server = Nothing
        Abandon
    Next attempt
    GiveUp "Python stopped twice (" & cause & ")", began
End Function

' Unlike a formula, a button always tries to start Python.
Public Function RunningServer(action As String) As Object
    Dim server As Object
    retryAt = 0
    Set server = Started()
    If Not Answers(server) Then
        WriteLog action & ": Python had stopped"
        Set server = Nothing
        Abandon
        Set server = Started()
    End If
    Set RunningServer = server
End Function

' A button is never run twice.
Public Function CallButton(action As String, bookName As String) As String
    Dim server As Object, cause As String, showedAlerts As Boolean
    Set server = RunningServer(action)
    showedAlerts = Application.DisplayAlerts
    On Error GoTo failed
    ' Or after a minute of work, or of an open question, Excel would keep saying that it waits for an OLE action.
    Application.DisplayAlerts = False
    CallButton = server.CallUDF("storcap_xl.hosts.excel.buttons", "press", Array(action, bookName), ThisWorkbook, Nothing)
    Application.DisplayAlerts = showedAlerts
    Exit Function
failed:
    cause = Err.Description
    Application.DisplayAlerts = showedAlerts
    WriteLog action & ": " & cause
    Err.Raise 1000, Description:=cause
End Function

Public Function FailureText(cause As String, longest As Long) As String
    Const OPENING As String = "StorCap failed: "
    Const DETAILS As String = "For IT, with it.md from StorCap's manual: "
    Dim blocked As String
    blocked = BlockedAdvice(cause)
    If blocked = "" Then
        FailureText = OPENING & Left$(OneLine(cause), longest - Len(OPENING & ". " & ADVICE)) & ". " & ADVICE
    ElseIf longest > 255 Then
        FailureText = Left$(blocked & vbLf & vbLf & DETAILS & OneLine(cause), longest)
    Else
        FailureText = blocked
    End If
End Function

Private Function TryFormula(server As Object, functionName As String, values, result, cause As String) As Boolean
    On Error GoTo failed
    ' ThisWorkbook, never the caller: xlwings would look for Python code in its sheets.
    result = server.CallUDF("storcap_xl.udfs", functionName, values, ThisWorkbook, Nothing)
    TryFormula = True
    Exit Function
failed:
    cause = Err.Description
End Function

Private Function Started() As Object
    Dim server As Object, began As Date, cause As String
    began = Now
    If Not TryStart(server, cause) And wasRunning Then
        WriteLog "Python had stopped: " & cause
        Abandon
        TryStart server, cause
    End If
    If server Is Nothing Then
        Abandon
        cause = StartFailure(cause)
        WriteLog "Starting Python: " & cause
        GiveUp cause, began
    End If
    wasRunning = True
    Set Started = server
End Function

Private Function TryStart(server As Object, cause As String) As Boolean
    On Error GoTo failed
    LoadDll
    Set server = XLPy
    TryStart = True
    Exit Function
failed:
    cause = Err.Description
End Function

' The DLL can wait two minutes for a start. The longer one took, the longer formulas do without.
Private Sub GiveUp(cause As String, began As Date)
    lastFailure = cause
    retryAt = DateAdd("s", 60 + 10 * DateDiff("s", began, Now), Now)
    Err.Raise 1000, Description:=cause
End Sub

Private Function Answers(server As Object) As Boolean
    On Error Resume Next
    Answers = server.Bool(1)
End Function

' COM can go on offering a dead server. Restarts changes the command, which gets a new class id.
Private Sub Abandon()
    On Error Resume Next
    KillPy
    wasRunning = False
    Restarts = Restarts + 1
End Sub

Private Function StartFailure(saidByDll As String) As String
    Dim files As Object, note As Object
    StartFailure = saidByDll
    On Error GoTo unknown
    Set files = CreateObject("Scripting.FileSystemObject")
    If Not files.FileExists(GetConfig("INTERPRETER_WIN")) Then
        StartFailure = "Python is missing: " & GetConfig("INTERPRETER_WIN")
    ElseIf Not files.FileExists(BasePython()) Then
        StartFailure = "Python is missing: " & BasePython()
    ElseIf files.FileExists(FailureNote()) Then
        Set note = files.OpenTextFile(FailureNote(), FOR_READING, False, IN_UTF16)
        StartFailure = note.ReadAll
        note.Close
        files.DeleteFile FailureNote()
    End If
unknown:
End Function

' Through the scripting library, since VBA's own Open cannot spell every user's folder.
Public Sub WriteLog(entry As String)
    Dim files As Object, stream As Object
    On Error GoTo unwritable
    Set files = CreateObject("Scripting.FileSystemObject")
    If Not files.FolderExists(files.GetParentFolderName(LogPath())) Then files.CreateFolder files.GetParentFolderName(LogPath())
    Set stream = files.OpenTextFile(LogPath(), FOR_APPENDING, True)
    stream.WriteLine Format$(Now, "yyyy-mm-dd hh:nn:ss") & " " & Escaped(entry)
    stream.Close
unwritable:
End Sub

' That library cannot write UTF-8, which the log is in.
Private Function Escaped(text As String) As String
    Dim i As Long, letter As String
    For i = 1 To Len(text)
        letter = Mid$(text, i, 1)
        If AscW(letter) < 0 Or AscW(letter) > 126 Then letter = "\u" & Mid$(HexOf(letter), 2)
        Escaped = Escaped & letter
    Next i
End Function

Public Function OneLine(text As String) As String
    OneLine = Trim$(Replace(Replace(text, vbCr, ""), vbLf, " "))
    If Right$(OneLine, 1) = "." Then OneLine = Left$(OneLine, Len(OneLine) - 1)
End Function

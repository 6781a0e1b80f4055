Option Explicit
Option Private Module

' Telling a part that a company's policy has blocked from a damaged one, and saying what still works.

Private Const NOT_STARTED As String = "Could not create Python process"
Private Const NOT_LOADED As String = "Could not load xlwings"
Private Const CHILD_RULE As String = "Defender's rule ""Block all Office applications from creating child processes"""
Private Const APP_CONTROL As String = "App Control for Business or Smart App Control"
Private Const APP_LOCKER As String = "AppLocker or a software restriction policy"
Private Const ANTIVIRUS As String = "the antivirus program"

#If Mac Then
#Else
    Private Declare PtrSafe Function LoadLibrary Lib "KERNEL32" Alias "LoadLibraryA" (ByVal path As String) As LongPtr
#End If

' As xlwings loads its DLL. If the file is there and does not load, the error has Windows' code for why.
Public Sub LoadDll()
    Dim cause As String
    On Error GoTo failed
    XLPyLoadDLL
    Exit Sub
failed:
    cause = Err.Description
    Err.Raise 1000, Description:=WithWindowsCode(cause)
End Sub

Private Function WithWindowsCode(cause As String) As String
    WithWindowsCode = cause
    #If Mac Then
    #Else
        Dim files As Object, folder As Variant, beside As String, path As String, code As Long
        On Error GoTo unknown
        Set files = CreateObject("Scripting.FileSystemObject")
        beside = ParentFolder(GetConfig("INTERPRETER_WIN"))
        For Each folder In Array(beside, ParentFolder(beside))
            path = folder & "\" & DllName()
            If files.FileExists(path) Then
                If LoadLibrary(path) = 0 Then code = Err.LastDllError
                If code <> 0 Then WithWindowsCode = "Could not load " & DllName() & " [WinError " & code & "]"
                Exit Function
            End If
        Next folder
unknown:
    #End If
End Function

Private Function DllName() As String
    #If Win64 Then
        DllName = "xlwings64-" & XLWINGS_VERSION & ".dll"
    #Else
        DllName = "xlwings32-" & XLWINGS_VERSION & ".dll"
    #End If
End Function

Private Function Mentions(cause As String, codes, phrases) As Boolean
    Dim sign As Variant
    For Each sign In codes
        If InStr(cause, "[WinError " & sign & "]") > 0 Then Mentions = True
    Next sign
    For Each sign In phrases
        If InStr(1, cause, sign, vbTextCompare) > 0 Then Mentions = True
    Next sign
End Function

' What has blocked StorCap, going by the codes in winerror.h and Windows' messages in English. Or nothing.
Private Function Blocker(cause As String) As String
    If Mentions(cause, Array(577, 4551, 4556, 4557, 4558, 4559, 4580, 4581, 4582), Array("Application Control policy", "Device Guard")) Then
        Blocker = APP_CONTROL
    ElseIf Mentions(cause, Array(786, 1260), Array("blocked by group policy")) Then
        Blocker = APP_LOCKER
    ElseIf Mentions(cause, Array(225, 226), Array("contains a virus")) Then
        Blocker = ANTIVIRUS
    ElseIf InStr(cause, NOT_STARTED) > 0 And InStr(1, cause, "Access is denied", vbTextCompare) > 0 Then
        Blocker = CHILD_RULE
    End If
End Function

Private Function IsDamaged(cause As String) As Boolean
    IsDamaged = Mentions(cause, Array(), Array("cannot find", "not a valid", "not compatible", "Bad EXE"))
End Function

' The command line needs Python and its packages, but neither Excel nor the DLL.
Private Function WhatStillWorks(hasCommandLine As Boolean) As String
    WhatStillWorks = "Meanwhile use quick.xlsx"
    If hasCommandLine Then WhatStillWorks = WhatStillWorks & ", or save this workbook and run storcap size or storcap history on it"
    WhatStillWorks = WhatStillWorks & "."
End Function

' At most 255 characters, for a cell. Empty if the cause is no block.
Public Function BlockedAdvice(cause As String) As String
    Dim policy As String
    policy = Blocker(cause)
    If policy = CHILD_RULE Then
        BlockedAdvice = "StorCap is blocked, most likely by " & policy & ". Ask IT to allow it. " & WhatStillWorks(True)
    ElseIf policy <> "" Then
        BlockedAdvice = "StorCap is blocked by " & policy & ". Ask IT to allow it. " & WhatStillWorks(InStr(cause, NOT_LOADED) > 0)
    ElseIf InStr(cause, NOT_STARTED) > 0 And Not IsDamaged(cause) Then
        ' The DLL gives no code, and Windows' reason may be in any language.
        BlockedAdvice = "Excel cannot start Python, often due to " & CHILD_RULE & ". Run: storcap doctor. " & WhatStillWorks(True)
    End If
End Function

@echo off
rem Double-click this to install or upgrade StorCap. The Python beside it does the rest.
setlocal
set "python=%~dp0python\python.exe"
set "installer=%~dp0python\Lib\site-packages\storcap_xl\hosts\installer\__main__.py"
set result=1
if not exist "%python%" goto not_extracted
if not exist "%installer%" goto not_extracted

"%python%" -I -B -c "" <nul
set code=%errorlevel%
if not "%code%"=="0" goto no_start
"%python%" -I -B "%installer%" --copy-python
set result=%errorlevel%
goto finish

:not_extracted
echo The rest of StorCap is not beside this file. Right-click the downloaded ZIP file, choose
echo Extract All, wait until that has ended, and double-click Install StorCap in the new folder.
goto finish

:no_start
echo.
echo StorCap was not installed: Windows did not start its Python. The code is %code%.
if "%code%"=="1260" echo It was blocked by AppLocker or a software restriction policy.
if "%code%"=="4551" echo It was blocked by Smart App Control or an App Control for Business policy.
echo If Windows speaks of a policy or denies access, only your IT department can allow StorCap:
echo send them manual\it.md, from this folder. Otherwise extract the ZIP file again.
echo StorCap needs 64-bit Windows 10 or later.
echo Meanwhile workbooks\quick.xlsx, in this folder, sizes a warehouse with nothing installed.

:finish
echo.
pause
exit /b %result%

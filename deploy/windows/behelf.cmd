@echo off
rem Starts the current version. One that was newly unpacked is checked first, and becomes current if it is whole.
setlocal
set "versions=%~dp0versions"
set "offered="
set "current="
if exist "%versions%\offered.txt" set /p offered=<"%versions%\offered.txt"
if exist "%versions%\current.txt" set /p current=<"%versions%\current.txt"
if "%offered%"=="%current%" goto start

"%versions%\%offered%\python\python.exe" -I "%versions%\%offered%\switch.py" <nul
set status=%errorlevel%
if %status%==100 set "current=%offered%"
if %status%==100 goto start
if "%current%"=="" if %status%==102 goto failed
if "%current%"=="" goto damaged
if %status%==102 goto keep
echo Die neu entpackte Version ist defekt. Das ganze Paket neu entpacken. Die bisherige bleibt in Betrieb. 1>&2

:keep
if "%~1"=="" pause

:start
if not exist "%versions%\%current%\run.cmd" goto damaged
rem Without "call", cmd never comes back here, so an update may replace this file while behelf runs.
"%versions%\%current%\run.cmd" %*

:damaged
echo Diese Kopie von behelf ist defekt oder nicht ganz entpackt. Das ganze Paket neu entpacken. 1>&2

:failed
if "%~1"=="" pause
exit /b 2

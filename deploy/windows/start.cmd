@echo off
rem Opens behelf full screen in Windows Terminal, else maximised in the old console.
if "%~1"=="--inside" goto inside
cd /d "%~dp0"
where wt.exe >nul 2>nul
if errorlevel 1 (
    start "behelf" /max cmd /c .\start.cmd --inside
) else (
    start "" wt.exe --fullscreen --window new new-tab --startingDirectory . cmd /c .\start.cmd --inside
)
exit /b

:inside
chcp 65001 >nul
"%~dp0env\Scripts\behelf.exe"
rem The window would close over the message.
if errorlevel 1 pause

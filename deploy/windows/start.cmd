@echo off
rem Opens behelf full screen in Windows Terminal, else maximised in the old console.
if "%~1"=="--inside" "%~dp0behelf.cmd"
pushd "%~dp0"
where wt.exe >nul 2>nul
if errorlevel 1 (
    start "behelf" /max cmd /c .\behelf.cmd
) else (
    start "" wt.exe --fullscreen --window new new-tab --startingDirectory . cmd /c .\behelf.cmd
)

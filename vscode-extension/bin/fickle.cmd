@echo off
rem `fickle` in VS Code's terminal. The extension sets the variables.
rem PowerShell runs this file too. It would prefer a fickle.ps1, which Windows refuses to run by default.
setlocal
if not defined FICKLE_PROGRAM (
  echo FICKLE_PROGRAM is not set. This launcher works only in the terminal of VS Code. 1>&2
  exit /b 2
)
if defined FICKLE_SCRIPT goto portable
"%FICKLE_PROGRAM%" %*
exit /b %errorlevel%
:portable
set ELECTRON_RUN_AS_NODE=1
"%FICKLE_PROGRAM%" "%FICKLE_SCRIPT%" %*
exit /b %errorlevel%

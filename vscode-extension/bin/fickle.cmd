@echo off
rem `fickle` in VS Code's terminal. The extension sets the variables.
rem PowerShell runs this file too. It would prefer a fickle.ps1, which Windows refuses to run by default.
setlocal
if not defined FICKLE_PROGRAM (
  echo FICKLE_PROGRAM is not set. This launcher works only in the terminal of VS Code. 1>&2
  exit /b 2
)
rem cmd.exe cannot start in a folder on a network share. It goes to the Windows folder, and keeps no record.
set FICKLE_MOVED=
if not defined FICKLE_SHARE goto start
if /i not "%CD%"=="%SystemRoot%" goto start
pushd "%FICKLE_SHARE%"
if /i "%CD%"=="%SystemRoot%" exit /b 2
set FICKLE_MOVED=1
echo fickle: note: on a network share, paths start at the workspace's folder, "%FICKLE_SHARE%" 1>&2
:start
if defined FICKLE_SCRIPT goto portable
"%FICKLE_PROGRAM%" %*
goto end
:portable
set ELECTRON_RUN_AS_NODE=1
"%FICKLE_PROGRAM%" "%FICKLE_SCRIPT%" %*
:end
set FICKLE_STATUS=%errorlevel%
rem This frees the drive letter that pushd gave the share.
if defined FICKLE_MOVED popd
exit /b %FICKLE_STATUS%

; The installer and the uninstaller. build.py defines VERSION, WORK, SETUP and COMPRESSOR.

; A 64-bit installer also runs under a Wine that has no 32-bit half, but NSIS for Windows comes without that stub.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Target x86-unicode
!endif
SetCompressor /SOLID ${COMPRESSOR}

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\MyoDrive"
!define SHORTCUT "$SMPROGRAMS\MyoDrive.lnk"
!define FILE_LIST "installed-files.txt"
!define GAME "$INSTDIR\python\pythonw.exe"
!define GAME_ARGUMENTS "-m myodrive.windowed"
!define EXIT_GAME_IS_OPEN 3
!define /ifndef PBS_MARQUEE 0x08

Name "MyoDrive"
OutFile "${SETUP}"
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
BrandingText "MyoDrive ${VERSION}"
; Not $LOCALAPPDATA\MyoDrive: Windows ignores case, and that is where the records are.
InstallDir "$LOCALAPPDATA\Programs\MyoDrive"
InstallDirRegKey HKCU "${APPS_KEY}" InstallLocation
ShowInstDetails nevershow
ShowUninstDetails nevershow

!define MUI_ICON "${WORK}/MyoDrive.ico"
!define MUI_UNICON "${WORK}/MyoDrive.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${WORK}/side.bmp"
!define MUI_UNWELCOMEFINISHPAGE_BITMAP "${WORK}/side.bmp"

!define MUI_WELCOMEPAGE_TITLE "Install MyoDrive"
!define MUI_WELCOMEPAGE_TEXT "MyoDrive is a driving game for rehabilitation, steered by the muscles of the forearm. \
  It is a training and research tool, not a certified medical device.$\n$\n\
  It is installed for your Windows account only, and needs no administrator and no internet.$\n$\n\
  Any patients' records that you already have are kept."
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_HEADER_TEXT "Installing MyoDrive"
!define MUI_PAGE_HEADER_SUBTEXT "This can take a few minutes."
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "MyoDrive is ready"
!define MUI_FINISHPAGE_TEXT "You will find it in the Start menu.$\n$\n\
  To drive with no device, choose $\"Try the simulator$\" and use the arrow keys."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Start MyoDrive now"
!define MUI_FINISHPAGE_RUN_FUNCTION StartGame
!insertmacro MUI_PAGE_FINISH

!define MUI_WELCOMEPAGE_TITLE "Uninstall MyoDrive"
!define MUI_WELCOMEPAGE_TEXT "This removes the program from your Windows account.$\n$\n\
  Patients' records are kept, and MyoDrive finds them if you install it again."
!insertmacro MUI_UNPAGE_WELCOME
!define MUI_PAGE_HEADER_TEXT "Uninstalling MyoDrive"
!define MUI_PAGE_HEADER_SUBTEXT "Patients' records are kept."
!insertmacro MUI_UNPAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "MyoDrive is uninstalled"
!define MUI_FINISHPAGE_TEXT "Patients' records were not touched. Unless you chose another place for them, they are in:\
  $\n$\n$LOCALAPPDATA\myodrive"
!insertmacro MUI_UNPAGE_FINISH

!insertmacro MUI_LANGUAGE English

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "MyoDrive"
VIAddVersionKey FileDescription "MyoDrive installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "MIT licence"

; Windows refuses to open a running program for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
        "MyoDrive is open. Close it, then choose Retry." /SD IDCANCEL IDCANCEL`
      SetErrorLevel ${EXIT_GAME_IS_OPEN}
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Only what the installed version listed as its own is removed, with the caches that Python and numba put beside it.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "${GAME}"
  !insertmacro WaitUntilClosed "$INSTDIR\python\python.exe"
  SetDetailsPrint none
  Delete "${SHORTCUT}"
  ClearErrors
  FileOpen $0 "$INSTDIR\${FILE_LIST}" r
  ${IfNot} ${Errors}
    ${Do}
      ClearErrors
      FileReadUTF16LE $0 $1
      ${IfThen} ${Errors} ${|} ${Break} ${|}
      StrCpy $1 $1 -2  ; without the line's end
      StrCpy $2 $1 "" -1
      ${If} $2 == "\"
        RMDir /r "$INSTDIR\$1__pycache__"
        RMDir "$INSTDIR\$1"
      ${Else}
        Delete "$INSTDIR\$1"
      ${EndIf}
    ${Loop}
    FileClose $0
  ${EndIf}
!macroend

!macro Status TEXT
  SetDetailsPrint textonly
  DetailPrint "${TEXT}"
  SetDetailsPrint none
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
  ${OrIfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "MyoDrive needs 64-bit Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Function StartGame
  Exec '"${GAME}" ${GAME_ARGUMENTS}'
FunctionEnd

Section "MyoDrive" PROGRAM_SECTION
  !insertmacro Status "Removing any earlier version..."
  !insertmacro RemoveProgram

  ; These come first, so that an installation that is cut short can still be removed.
  !insertmacro Status "Copying files..."
  SetOutPath "$INSTDIR"
  File "${WORK}/${FILE_LIST}"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  WriteRegStr HKCU "${APPS_KEY}" DisplayName "MyoDrive"
  WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "$INSTDIR\MyoDrive.ico"
  WriteRegStr HKCU "${APPS_KEY}" Publisher "MyoDrive"
  WriteRegStr HKCU "${APPS_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
  WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1
  SectionGetSize ${PROGRAM_SECTION} $0
  WriteRegDWORD HKCU "${APPS_KEY}" EstimatedSize $0

  File /r "${WORK}/program/*"

  ; The bar cannot know how far this has got, so it sweeps, and the installer does not look stuck.
  !insertmacro Status "Preparing MyoDrive for this computer..."
  ${IfNot} ${Silent}
    ${NSD_AddStyle} $mui.InstFilesPage.ProgressBar ${PBS_MARQUEE}
    SendMessage $mui.InstFilesPage.ProgressBar ${PBM_SETMARQUEE} 1 30
  ${EndIf}
  nsExec::Exec /TIMEOUT=900000 '"$INSTDIR\python\python.exe" "$INSTDIR\after_install.py"'
  Pop $0
  ${If} $0 != 0
    MessageBox MB_ICONINFORMATION "MyoDrive is installed, but could not be prepared for this computer. \
      It will try again when you start it, so the first drive may take a minute to begin." /SD IDOK
  ${EndIf}

  CreateShortcut "${SHORTCUT}" "${GAME}" "${GAME_ARGUMENTS}" "$INSTDIR\MyoDrive.ico" 0 SW_SHOWNORMAL "" \
    "A driving game for rehabilitation"
SectionEnd

Section Uninstall
  !insertmacro Status "Removing the program..."
  !insertmacro RemoveProgram
  Delete "$INSTDIR\${FILE_LIST}"
  Delete "$INSTDIR\Uninstall.exe"
  SetOutPath "$TEMP"  ; the working folder cannot be removed
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${APPS_KEY}"
SectionEnd

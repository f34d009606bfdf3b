; For one user, with no administrator's rights. windows.py gives SOURCE, OUTPUT and VERSION.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
SetCompressorDictSize 32

Name "Cutline"
OutFile "${OUTPUT}"
; Always a folder of its own, so that removing it can touch nothing else.
InstallDir "$LOCALAPPDATA\Programs\Cutline"
BrandingText "Cutline ${VERSION}"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Cutline"
!define CLASS "Software\Classes\Cutline.Design"
!define ENDING "Software\Classes\.cutline"
!define ICON "$INSTDIR\runtime\cutline.ico"

!include MUI2.nsh
!define MUI_ICON "${SOURCE}/runtime/cutline.ico"
!define MUI_UNICON "${SOURCE}/runtime/cutline.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\Cutline.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French

LangString DESIGN ${LANG_ENGLISH} "Cutline design"
LangString DESIGN ${LANG_FRENCH} "Fichier Cutline"
LangString RUNNING ${LANG_ENGLISH} "Cutline is running. Save your work and close it first."
LangString RUNNING ${LANG_FRENCH} "Cutline est ouvert. Enregistrez votre travail, puis fermez-le."

!macro RemoveProgram
  ; A library that is in use cannot be deleted.
  again:
    Delete "$INSTDIR\runtime\python311.dll"
    IfFileExists "$INSTDIR\runtime\python311.dll" 0 free
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(RUNNING)" /SD IDCANCEL IDRETRY again
    Abort
  free:
  RMDir /r "$INSTDIR\runtime"
  RMDir /r "$INSTDIR\licences"
!macroend

!macro TellExplorer
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${SOURCE}/*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"

  ; The shortcut starts there, so that is the first folder offered for a design.
  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\Cutline.lnk" "$INSTDIR\Cutline.exe" "" "${ICON}"

  WriteRegStr HKCU "${ENDING}" "" "Cutline.Design"
  WriteRegStr HKCU "${CLASS}" "" "$(DESIGN)"
  WriteRegStr HKCU "${CLASS}\DefaultIcon" "" "${ICON}"
  WriteRegStr HKCU "${CLASS}\shell\open\command" "" '"$INSTDIR\Cutline.exe" "%1"'

  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "Cutline"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "${ICON}"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\Uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
  !insertmacro TellExplorer
SectionEnd

; Designs, the user's own parts and recovery copies all stay.
Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\Cutline.exe"
  Delete "$INSTDIR\cutline-cli.exe"
  Delete "$INSTDIR\NOTICES.txt"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Cutline.lnk"
  DeleteRegKey HKCU "${ENDING}"
  DeleteRegKey HKCU "${CLASS}"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro TellExplorer
SectionEnd

# Writes OUTPUT, a C file that holds every file of FILES (parted by "|", relative to ROOT) for core/base/embedded.h.
string(REPLACE "|" ";" files "${FILES}")
set(arrays "")
set(rows "")
set(index 0)
foreach(name IN LISTS files)
  file(READ "${ROOT}/${name}" bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND arrays "static const unsigned char file_${index}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${name}\", (const char *)file_${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}"
  "#include \"core/base/embedded.h\"\n${arrays}const EmbeddedFile embedded_files[] = {\n${rows}    {0, 0}};\n")

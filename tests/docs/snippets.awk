# Turns the ```cpp blocks of a Markdown page into one C++ file. See .ci/checks/snippets for the conventions.
function where(line) { return "#line " line " \"" FILENAME "\"\n" }

function lines(first, last,    i, text) {
  text = where(start + first)
  for (i = first; i <= last; i++) text = text block[i] "\n"
  return text
}

# Each scope is a namespace inside the last, so a block sees earlier declarations and may repeat their names.
function openScope(text) {
  body = body "namespace scope" ++scopes " {\n" text "\n"
  closing = closing "}"
}

function endBlock() {
  if (!declares) lastBrace = 0
  else if (!lastBrace) lastBrace = size
  if (given != "") openScope(given)
  if (specializes) top = top lines(1, lastBrace)
  else if (declares) openScope(lines(1, lastBrace))
  body = body "inline void line" start "() {\n" lines(lastBrace + 1, size) "}\n"
  given = ""
  inside = 0
}

inside && /^ *```/ { endBlock(); next }

inside {
  text = substr($0, indent)
  if (text ~ /^#include/) {
    includes = includes where(FNR) text "\n"
    text = ""
  }
  block[++size] = text
  if (text ~ /^(template|namespace|int main|void )/) declares = 1
  if (text ~ /^(template *<>|namespace dcm)/) specializes = 1
  if (text ~ /^}/ || text ~ /^(template|void|int main).*[;}]$/) lastBrace = size
  next
}

/^ *```(cpp|c\+\+)/ {
  inside = 1
  start = FNR
  indent = index($0, "`")
  size = declares = specializes = lastBrace = 0
}

/<!-- given:.*-->/ {
  given = $0
  gsub(/.*<!-- given:|-->.*/, "", given)
}

END {
  if (start) print "#include <dcm/dcm.hpp>\n" includes top "#include \"given.hpp\"\n" "namespace given {\n" body closing "}"
}

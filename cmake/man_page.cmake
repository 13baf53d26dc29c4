# Writes MAN_PAGE from the --help of TORSAMP, so that the two cannot drift apart.
function(append_help heading)
  execute_process(COMMAND ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "Δ" "\\(*D" text "${text}")
  string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" text "${text}")
  file(APPEND "${MAN_PAGE}" "${heading}\n.nf\n${text}.fi\n")
endfunction()

file(WRITE "${MAN_PAGE}" ".\\\" -*- coding: UTF-8 -*-\n.TH TORSAMP 1\n.SH NAME\n"
     "torsamp, torsamp-submit \\- orientational distribution functions from torque sampling\n")
append_help(".SH SYNOPSIS" "${TORSAMP}")

file(APPEND "${MAN_PAGE}" ".SH COMMANDS\n")
execute_process(COMMAND "${TORSAMP}" --help OUTPUT_VARIABLE overview)
string(REGEX MATCHALL "\n  [a-z]+  " commands "${overview}")
foreach(command ${commands})
  string(STRIP "${command}" command)
  append_help(".SS torsamp ${command}" "${TORSAMP}" ${command})
endforeach()
file(APPEND "${MAN_PAGE}" ".SS torsamp-submit\nThe same as torsamp submit.\n")
file(APPEND "${MAN_PAGE}" ".SH SEE ALSO\nThe manual, in share/doc/torsamp under the same prefix.\n")

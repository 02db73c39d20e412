# rxjit_compile(TARGET NAME PATTERN <pattern> | LEXER <flex file> [ACTIONS] [CPU <name>] [TRIPLE <triple>] [FLAGS <flag>...])
#
# Compiles a pattern or a lexer as a step of the build. TARGET can then include "NAME.h", and needs no library.
# With ACTIONS, TARGET also gets the C file that defines yylex(), as it would from flex. The header is then
# "NAME.yy.h", so as not to hide one of the project's own.
function(rxjit_compile target name)
  cmake_parse_arguments(PARSE_ARGV 2 arg ACTIONS "PATTERN;LEXER;CPU;TRIPLE" FLAGS)
  if(arg_UNPARSED_ARGUMENTS OR (DEFINED arg_PATTERN AND DEFINED arg_LEXER) OR NOT (DEFINED arg_PATTERN OR DEFINED arg_LEXER))
    message(FATAL_ERROR "rxjit_compile needs a target, a name, and either PATTERN or LEXER")
  endif()
  if(arg_ACTIONS AND NOT DEFINED arg_LEXER)
    message(FATAL_ERROR "rxjit_compile: ACTIONS needs LEXER")
  endif()
  if(NOT TARGET rxjit::rxjit_tool)
    message(FATAL_ERROR "rxjit_compile needs the rxjit tool: build rxjit with -DRXJIT_TOOLS=ON")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/rxjit_${target}")
  if(DEFINED arg_LEXER)
    cmake_path(ABSOLUTE_PATH arg_LEXER OUTPUT_VARIABLE source)
    set(kind --lexer)
  else()
    # Through a file, so that neither CMake nor a shell reads anything into it.
    set(source "${folder}/${name}.pattern")
    set(kind --file)
    file(WRITE "${source}.new" "${arg_PATTERN}\n")
    file(COPY_FILE "${source}.new" "${source}" ONLY_IF_DIFFERENT)
  endif()
  if(NOT arg_TRIPLE AND CMAKE_CROSSCOMPILING)
    set(arg_TRIPLE "${CMAKE_SYSTEM_PROCESSOR}-linux-gnu")
  endif()
  if(arg_TRIPLE)
    list(APPEND arg_FLAGS --target ${arg_TRIPLE})
  endif()
  if(arg_CPU)
    list(APPEND arg_FLAGS --cpu ${arg_CPU})
  endif()

  set(outputs "${folder}/${name}.o" "${folder}/${name}.h")
  if(arg_ACTIONS)
    list(APPEND arg_FLAGS --actions --header-file "${folder}/${name}.yy.h")
    set(outputs "${folder}/${name}.o" "${folder}/${name}.yy.h" "${folder}/${name}.c")
    # Its actions may include what lies beside the flex file, or what Bison writes. A project with no C has it as C++.
    cmake_path(GET source PARENT_PATH beside)
    set_property(SOURCE "${folder}/${name}.c" PROPERTY INCLUDE_DIRECTORIES "${beside}" "${CMAKE_CURRENT_BINARY_DIR}")
    if(NOT CMAKE_C_COMPILER_LOADED)
      set_property(SOURCE "${folder}/${name}.c" PROPERTY LANGUAGE CXX)
    endif()
  endif()

  file(MAKE_DIRECTORY "${folder}")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND rxjit::rxjit_tool compile ${kind} "${source}" --output "${folder}/${name}.o" ${arg_FLAGS}
    DEPENDS "${source}" rxjit::rxjit_tool
    WORKING_DIRECTORY "${folder}"
    VERBATIM)
  target_sources(${target} PRIVATE ${outputs})
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()

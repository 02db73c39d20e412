find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_path(RXJIT_UNICODE_DATA UnicodeData.txt PATHS /usr/share/unicode /usr/share/unicode/ucd /usr/share/unicode-data
          DOC "The folder of the Unicode Character Database")
if(NOT RXJIT_UNICODE_DATA)
  message(FATAL_ERROR "rxjit needs the Unicode database: install unicode-data, or set RXJIT_UNICODE_DATA")
endif()
add_custom_command(
  OUTPUT unicode_tables.inc
  COMMAND Python3::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/syntax/generate_unicode_tables.py" "${RXJIT_UNICODE_DATA}"
          unicode_tables.inc
  DEPENDS syntax/generate_unicode_tables.py
  VERBATIM)

find_path(RXJIT_JSON_INCLUDE nlohmann/json.hpp DOC "The folder that holds nlohmann/json.hpp")
if(NOT RXJIT_JSON_INCLUDE)
  message(FATAL_ERROR "rxjit needs the headers of nlohmann/json: install nlohmann-json3-dev, or set RXJIT_JSON_INCLUDE")
endif()

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  list(FILTER sources EXCLUDE REGEX "_avx[0-9]+\\.cpp$")
endif()

# The tools link these objects directly, as loading a shared library would slow their start.
function(rxjit_add_objects name)
  add_library(${name} OBJECT ${ARGN})
  rxjit_unite_folders(${name})
  target_include_directories(${name} PUBLIC include PRIVATE . "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(${name} PUBLIC Threads::Threads ${CMAKE_DL_LIBS} rxjit_sanitizers)
  target_compile_definitions(${name} PRIVATE RXJIT_VERSION="${PROJECT_VERSION}")
endfunction()

# rxgrep and the Python package only search, so they are built without the workbench: automata, grammars and lexers.
file(GLOB workbench aot/*.cpp context_free/*.cpp language/*.cpp lexer/*.cpp api/c_automaton.cpp api/c_lexer.cpp)
list(REMOVE_ITEM sources ${workbench})
rxjit_add_objects(rxjit_core_objects ${sources} unicode_tables.inc)
rxjit_add_objects(rxjit_workbench_objects ${workbench})
target_include_directories(rxjit_workbench_objects SYSTEM PRIVATE "${RXJIT_JSON_INCLUDE}")

file(GLOB kernels prefilter/vector_*.cpp engine/*_avx2.cpp) # The same code, once for each instruction set.
set_property(SOURCE ${kernels} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
set_property(SOURCE runtime/jit_loader.cpp PROPERTY COMPILE_DEFINITIONS RXJIT_HAS_JIT=$<BOOL:${RXJIT_JIT}>
             RXJIT_MODULE_PATH="rxjit/${RXJIT_MODULE_NAME}" RXJIT_LIBDIR_FROM_BINDIR="${RXJIT_LIBDIR_FROM_BINDIR}")

add_library(rxjit SHARED)
add_library(rxjit::rxjit ALIAS rxjit)
target_link_libraries(rxjit PRIVATE $<BUILD_INTERFACE:rxjit_core_objects> $<BUILD_INTERFACE:rxjit_workbench_objects>)
target_compile_features(rxjit INTERFACE cxx_std_20)
target_include_directories(rxjit INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# The background compiler may be running in the library, so that must never be unloaded.
target_link_options(rxjit PRIVATE LINKER:-z,nodelete "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
# It rises with each change to the binary interface, which includes the layout of inline C++ types.
set(soversion 3)
set_target_properties(rxjit PROPERTIES VERSION ${soversion}.${PROJECT_VERSION} SOVERSION ${soversion}
                                       LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")

add_library(rxjit_static STATIC $<TARGET_OBJECTS:rxjit_core_objects> $<TARGET_OBJECTS:rxjit_workbench_objects>)
add_library(rxjit::static ALIAS rxjit_static)
set_target_properties(rxjit_static PROPERTIES OUTPUT_NAME rxjit EXPORT_NAME static LINKER_LANGUAGE CXX)
target_compile_features(rxjit_static INTERFACE cxx_std_20)
target_include_directories(rxjit_static INTERFACE $<TARGET_PROPERTY:rxjit::rxjit,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(rxjit_static INTERFACE -pthread ${CMAKE_DL_LIBS})
# Nor must a plug-in that holds it be unloaded.
target_link_options(rxjit_static INTERFACE LINKER:-z,nodelete)

# The C API and the drop-in for std::regex, for a project that is not C++20.
add_library(rxjit_compat INTERFACE)
add_library(rxjit::compat ALIAS rxjit_compat)
set_target_properties(rxjit_compat PROPERTIES EXPORT_NAME compat)
target_link_libraries(rxjit_compat INTERFACE $<LINK_ONLY:rxjit::rxjit>)
target_compile_features(rxjit_compat INTERFACE cxx_std_17)
target_include_directories(rxjit_compat INTERFACE $<TARGET_PROPERTY:rxjit::rxjit,INTERFACE_INCLUDE_DIRECTORIES>)

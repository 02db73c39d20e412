# What all of rxjit's targets share. Nothing here reaches a project that adds rxjit as a subdirectory.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

# The build tree has the layout of an installed one, so the JIT module is found the same way in both.
file(RELATIVE_PATH RXJIT_LIBDIR_FROM_BINDIR "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")
set(RXJIT_BUILD_LIBDIR "${PROJECT_BINARY_DIR}/bin/${RXJIT_LIBDIR_FROM_BINDIR}")
cmake_path(NORMAL_PATH RXJIT_BUILD_LIBDIR)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "$<1:${RXJIT_BUILD_LIBDIR}>")
set(RXJIT_MODULE_NAME "jit-${PROJECT_VERSION}.so")

add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
                    -ffunction-sections -fdata-sections)
add_link_options(LINKER:--gc-sections LINKER:--as-needed)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  add_compile_options(-O2) # A parent project that chose no kind of build still wants a fast library.
endif()
if(RXJIT_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # These fire wrongly inside GCC 12's own std::string, std::optional and AVX-512 headers.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()

# Most of the compiler's time goes to headers, so each folder is compiled as one unit. A new file can then clash only
# with its neighbours' private names. -DCMAKE_UNITY_BUILD=OFF compiles each file alone, as scripts/lint does.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
function(rxjit_unite_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP "${group}")
  endforeach()
endfunction()

# All but the JIT module use this: most of that is LLVM, which is not built with sanitizers.
add_library(rxjit_sanitizers INTERFACE)
if(RXJIT_SANITIZE)
  target_compile_options(rxjit_sanitizers INTERFACE -fsanitize=${RXJIT_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(rxjit_sanitizers INTERFACE -fsanitize=${RXJIT_SANITIZE})
endif()

# The module and the code that it makes have no type information for UBSan to check calls against.
target_compile_options(rxjit_sanitizers INTERFACE -fno-sanitize=vptr $<$<CXX_COMPILER_ID:Clang>:-fno-sanitize=function>)

find_package(Threads REQUIRED)

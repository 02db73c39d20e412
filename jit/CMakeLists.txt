find_package(LLVM CONFIG QUIET HINTS /usr/lib/llvm-19 /usr/lib/llvm-20 /usr/lib/llvm-21 /usr/lib/llvm-22)
if(NOT LLVM_FOUND OR LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "The JIT needs LLVM 19 or later: install llvm-19-dev, set LLVM_DIR, or pass -DRXJIT_JIT=OFF")
endif()
message(STATUS "rxjit: the JIT uses LLVM ${LLVM_PACKAGE_VERSION}")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(rxjit_jit MODULE ${sources})
rxjit_unite_folders(rxjit_jit)
target_include_directories(rxjit_jit PRIVATE ../lib ../lib/include)
target_include_directories(rxjit_jit SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
target_compile_definitions(rxjit_jit PRIVATE RXJIT_VERSION="${PROJECT_VERSION}")
# The emitters are no inner loop, and LLVM's headers are slow to optimize.
target_compile_options(rxjit_jit PRIVATE -O1 -fno-rtti -fno-sanitize=all)

# Static, since the shared LLVM takes longer to load than most searches take.
set(components orcjit ${LLVM_NATIVE_ARCH}CodeGen)
foreach(architecture X86 AArch64)
  if(architecture IN_LIST LLVM_TARGETS_TO_BUILD)
    list(APPEND components ${architecture}CodeGen)
    target_compile_definitions(rxjit_jit PRIVATE RXJIT_HAS_${architecture})
  endif()
endforeach()
llvm_map_components_to_libnames(llvm_libraries ${components})
target_link_libraries(rxjit_jit PRIVATE ${llvm_libraries})
target_link_options(rxjit_jit PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:-z,defs
                    -static-libstdc++ -static-libgcc -fno-sanitize=all $<$<NOT:$<CONFIG:Debug,RelWithDebInfo>>:-s>)
target_link_options(rxjit_jit PRIVATE LINKER:--wrap=__cxa_atexit LINKER:-z,nodelete)
include(CheckLinkerFlag)
check_linker_flag(CXX "LINKER:-z,pack-relative-relocs,--fatal-warnings" RXJIT_HAS_PACKED_RELOCATIONS)
if(RXJIT_HAS_PACKED_RELOCATIONS)
  target_link_options(rxjit_jit PRIVATE LINKER:-z,pack-relative-relocs)
endif()

set_target_properties(rxjit_jit PROPERTIES PREFIX "" SUFFIX "" OUTPUT_NAME "${RXJIT_MODULE_NAME}"
                                           LIBRARY_OUTPUT_DIRECTORY "$<1:${RXJIT_BUILD_LIBDIR}/rxjit>")
add_dependencies(rxjit rxjit_jit)

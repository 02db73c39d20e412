# What the tests and the benchmarks share. It sees the library's internals.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(rxjit_support STATIC ${sources})
target_include_directories(rxjit_support PUBLIC .. "${PROJECT_SOURCE_DIR}/lib")
target_link_libraries(rxjit_support PUBLIC rxjit_objects)
target_compile_definitions(rxjit_support PRIVATE RXJIT_SHARED_DATA="${RXJIT_SHARED_DATA}")
if(RXJIT_JIT)
  add_dependencies(rxjit_support rxjit_jit)
endif()

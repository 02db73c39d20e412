find_package(GTest CONFIG QUIET)
find_package(nlohmann_json CONFIG QUIET)
if(NOT GTest_FOUND OR NOT TARGET GTest::gmock_main OR NOT nlohmann_json_FOUND)
  message(STATUS "rxjit: no tests, as they need GoogleTest, GoogleMock and nlohmann_json")
  return()
endif()
include(GoogleTest)
include(../cmake/Peers.cmake)

file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp)
if(NOT TARGET PkgConfig::re2 OR NOT TARGET PkgConfig::pcre2)
  message(STATUS "rxjit: no differential tests, as they need RE2 and PCRE2")
  list(FILTER sources EXCLUDE REGEX "differential_test")
endif()

add_executable(rxjit_tests ${sources})
target_link_libraries(rxjit_tests PRIVATE rxjit_support rxjit_objects GTest::gmock_main nlohmann_json::nlohmann_json
                                          $<TARGET_NAME_IF_EXISTS:PkgConfig::re2> $<TARGET_NAME_IF_EXISTS:PkgConfig::pcre2>)
target_compile_definitions(rxjit_tests PRIVATE RXJIT_HAS_JIT=$<BOOL:${RXJIT_JIT}>)
# The time is in the library, so optimizing the tests would only slow the build.
target_compile_options(rxjit_tests PRIVATE -O0)
gtest_discover_tests(rxjit_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

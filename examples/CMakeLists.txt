# A project of its own. It uses an installed rxjit, or fetches one if RXJIT_GIT_URL is set.
cmake_minimum_required(VERSION 3.22)
project(rxjit_examples LANGUAGES C CXX)

if(RXJIT_GIT_URL)
  set(RXJIT_GIT_TAG main CACHE STRING "The commit of rxjit to fetch")
  include(FetchContent)
  FetchContent_Declare(rxjit GIT_REPOSITORY "${RXJIT_GIT_URL}" GIT_TAG "${RXJIT_GIT_TAG}")
  FetchContent_MakeAvailable(rxjit)
else()
  find_package(rxjit 1 REQUIRED)
endif()

add_executable(addresses addresses.cpp)
target_link_libraries(addresses PRIVATE rxjit::rxjit)

add_executable(fields fields.c)
target_link_libraries(fields PRIVATE rxjit::rxjit)

if(TARGET rxjit::rxjit_tool)
  add_executable(strings strings.c)
  rxjit_compile(strings json LEXER json.l)
  rxjit_compile(strings version PATTERN [[\b\d+(\.\d+){1,2}\b]])

  add_executable(keywords)
  rxjit_compile(keywords scanner LEXER course/keywords.l ACTIONS)
endif()

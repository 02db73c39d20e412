include("${CMAKE_CURRENT_LIST_DIR}/rxjitTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/rxjitCompile.cmake")

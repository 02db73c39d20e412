include("${CMAKE_CURRENT_LIST_DIR}/rxjitTargets.cmake")

# Other regex engines, for tests and benchmarks only. Each that is found becomes a target PkgConfig::<name>.
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(re2 QUIET IMPORTED_TARGET re2)
  pkg_check_modules(pcre2 QUIET IMPORTED_TARGET libpcre2-8)
  pkg_check_modules(oniguruma QUIET IMPORTED_TARGET oniguruma)
  pkg_check_modules(hyperscan QUIET IMPORTED_TARGET libhs)
endif()
if(TARGET PkgConfig::re2)
  set_property(TARGET PkgConfig::re2 PROPERTY INTERFACE_COMPILE_OPTIONS "") # Some versions ask for -std=c++11.
endif()

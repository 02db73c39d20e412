/* The JIT module of some other version, which declines this one. */
__attribute__((visibility("default"))) void* rxjit_jit_module(const char* version) {
  (void)version;
  return 0;
}

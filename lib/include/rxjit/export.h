/* Marks what the shared library exports. Everything else is hidden. */
#pragma once

#define RXJIT_API __attribute__((visibility("default")))

/* Marks what holds a container. libstdc++'s debug mode lays those out otherwise than the library does, so
 * there it gets another name, and a program that would read it wrongly fails to link. */
#if defined(__cplusplus) && defined(_GLIBCXX_DEBUG)
#define RXJIT_HAS_CONTAINERS __attribute__((abi_tag("GLIBCXX_DEBUG")))
#else
#define RXJIT_HAS_CONTAINERS
#endif

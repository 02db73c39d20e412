// rxjit: regular expressions in linear time, compiled to machine code. This header brings the whole C++ API.
#pragma once

#include "rxjit/ahead_of_time.h"
#include "rxjit/automaton.h"
#include "rxjit/context_free.h"
#include "rxjit/error.h"
#include "rxjit/grok.h"
#include "rxjit/inspect.h"
#include "rxjit/lexer.h"
#include "rxjit/line_crossings.h"
#include "rxjit/match.h"
#include "rxjit/options.h"
#include "rxjit/ranges.h"
#include "rxjit/regex.h"
#include "rxjit/regex_set.h"
#include "rxjit/stream.h"
#include "rxjit/template.h"
#include "rxjit/working.h"

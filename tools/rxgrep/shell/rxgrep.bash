# shellcheck shell=bash
# Completion for rxgrep. The flags come from its help, so they are always current.

_rxgrep() {
  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} choices=
  # Bash splits --flag=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $flag == = ]]; then
    flag=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  case $flag in
    --color | --colour) choices="auto always never" ;;
    --syntax) choices="perl pcre oniguruma ecmascript re2 python" ;;
    --engine) choices="auto jit table lazy nfa" ;;
    --instruction-set) choices="best avx512 avx2 sse2" ;;
    --binary-files) choices="binary text without-match" ;;
    --directories | -d) choices="read recurse skip" ;;
    --devices | -D) choices="read skip" ;;
    --histogram) choices="30s 1m 5m 1h 1d" ;;
    --since | --until) choices="15m 1h today yesterday" ;;
    --encoding) choices="CP1250 CP1251 CP1252 latin1 Shift_JIS EUC-JP EUC-KR GB18030 Big5 KOI8-R UTF-16LE UTF-16BE" ;;
  esac
  if [[ $word == -* ]]; then
    choices=$("$1" --help | sed -nE 's/^ +(-., )?(--[a-z0-9-]+).*/\2/p')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _rxgrep rxgrep

loghooks_earlier "$@" || :
loghooks_run post-commit "$@" || :

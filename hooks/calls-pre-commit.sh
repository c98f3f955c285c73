# The earlier hook may reformat staged files, so it goes first.
loghooks_earlier "$@" || exit
loghooks_run pre-commit "$@" || exit

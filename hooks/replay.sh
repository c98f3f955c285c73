# Git's input can be read only once. It is kept here for loghooks, an earlier hook, and any commands that follow.
loghooks_input=$(cat)
loghooks_replay() { [ -z "$loghooks_input" ] || printf '%s\n' "$loghooks_input"; }
{calls}
[ -z "$loghooks_input" ] || exec <<LOGHOOKS_INPUT
$loghooks_input
LOGHOOKS_INPUT

# Each hook gets all of the input, and so do any lines below ours.
loghooks_input=$(cat)
loghooks_replay() { [ -z "$loghooks_input" ] || printf '%s\n' "$loghooks_input"; }
{calls}
[ -z "$loghooks_input" ] || exec <<LOGHOOKS_INPUT
$loghooks_input
LOGHOOKS_INPUT

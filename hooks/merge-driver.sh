case $(sh "$(git rev-parse --git-common-dir)/loghooks/loghooks" merge-driver %O %A %B %L %P) in
  merged) ;;
  conflict) exit 1 ;;
  *) git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B ;;
esac

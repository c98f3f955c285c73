# loghooks:start
# `loghooks install` wrote these lines, and `loghooks uninstall` removes them.
{body}
# loghooks:end

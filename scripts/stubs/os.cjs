// Stands in for node:os in cosmiconfig, which asks for the home folder even when it is told where to stop.
// Loading the module costs time at every start, and the call throws for a user who has no home.
exports.homedir = () => undefined;

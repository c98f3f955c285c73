// Stands in for `debug`. It costs time at every start, and with a project's DEBUG=* would print into its hooks.
function createLogger(namespace) {
  return Object.assign(() => {}, { namespace, enabled: false, extend: createLogger });
}

module.exports = Object.assign(createLogger, { formatters: {}, enable() {}, disable() {} });

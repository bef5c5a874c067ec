// Preloaded into a node, it logs each rcl context that the addon is asked to open.
const { dlopen } = process;
process.dlopen = (module, file, ...rest) => {
  dlopen(module, file, ...rest);
  const { init } = module.exports;
  if (file.endsWith("rclnodejs.node"))
    module.exports.init = (...args) => (console.error("A context opens."), init(...args));
};

// start-container: what a sandbox needs of the kernel and Node cannot do.
#include "fail.h"

#include "commands.h"

static const struct {
  const char *group, *name;
  int (*run)(char **arguments);
} COMMANDS[] = {
    {NULL, "init", run_init},
    {NULL, "bind-mount", run_bind_mount},
    {"subcontainer", "launch", run_launch},
    {"subcontainer", "exec", run_exec},
    {"subcontainer", "attach", run_attach},
    {"host", "monitor", run_monitor},
    {"host", "mount-image", run_mount_image},
    {"host", "probe-idmap", run_probe_idmap},
    {"host", "copy-metadata", run_copy_metadata},
    {"host", "graft", run_graft},
    {"host", "ungraft", run_ungraft},
    {"host", "add-rootfs", run_add_rootfs},
    {"host", "remove-rootfs", run_remove_rootfs},
};

static bool is(const char *argument, const char *word) {
  return argument && strcmp(argument, word) == 0;
}

int main(int count, char **arguments) {
  if (count == 0) return FAILED;
  if (is(basename(arguments[0]), "mount")) return run_mount(arguments + 1);

  for (size_t i = 0; i < COUNT(COMMANDS); i++) {
    char **rest = arguments + 1;
    if (COMMANDS[i].group && !is(*rest++, COMMANDS[i].group)) continue;
    if (is(*rest, COMMANDS[i].name)) return COMMANDS[i].run(rest + 1);
  }
  refuse("unknown command; packages can use subcontainer launch, subcontainer exec and bind-mount");
}

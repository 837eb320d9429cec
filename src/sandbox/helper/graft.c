// host graft --sandbox=<process> --source=<folder> --idmap=<map> --target=<path in the sandbox>
//            [--metadata=<folder>] [--subpath=<path>] [--file] [--create] [--replace]
//            [--read-only] [--nosuid]
// host ungraft --sandbox=<process> --target=<path in the sandbox>
//
// Mounts a part of a volume or of an image in a running sandbox, and takes a folder away again.
#include "workshop.h"

#include "arguments.h"
#include "commands.h"
#include "enter.h"

static int open_subpath(int root, char **arguments, enum kind kind) {
  const char *subpath = optional(arguments, "--subpath") ?: "";
  int source = flag(arguments, "--create") ? make_confined(root, subpath, BENEATH, kind)
                                           : open_confined(root, subpath, BENEATH, kind);
  if (source >= 0) return source;
  if (errno == EXDEV) fail(LEADS_OUTSIDE, "%s leads outside", subpath);
  fail(errno == ENOENT ? NO_SOURCE : FAILED, "cannot open %s", subpath);
}

static int clone_source(char **arguments, enum kind kind) {
  if (optional(arguments, "--metadata")) {
    int view = mount_overlay("view", image_layers(arguments));
    return must(clone_tree(open_subpath(view, arguments, kind), "", false),
                "cannot bind the image");
  }
  int root = open_folder(required(arguments, "--source"));
  return with_idmap(open_subpath(root, arguments, kind), required(arguments, "--idmap"));
}

int run_graft(char **arguments) {
  struct sandbox sandbox = open_sandbox(arguments);
  const char *target = required(arguments, "--target");
  enum kind kind = flag(arguments, "--file") ? SINGLE_FILE : FOLDER;
  struct mount_attr restrictions = {.attr_set = MOUNT_ATTR_NODEV};
  if (flag(arguments, "--read-only")) restrictions.attr_set |= MOUNT_ATTR_RDONLY;
  if (flag(arguments, "--nosuid")) restrictions.attr_set |= MOUNT_ATTR_NOSUID;

  enter_workshop();
  int parked = park(clone_source(arguments, kind), "graft", kind);
  must(change_tree(parked, restrictions), "cannot restrict the mount");

  int tree = enter_sandbox_with(sandbox, "graft");
  if (flag(arguments, "--replace")) detach_mount(make_mount_point(target, kind));
  must(attach_tree(tree, make_mount_point(target, kind)), "cannot mount on %s", target);
  return 0;
}

int run_ungraft(char **arguments) {
  const char *target = required(arguments, "--target");
  enter_sandbox(open_sandbox(arguments));
  // The package may have mounted the folder on itself.
  while (detach_mount(open_folder(target))) continue;
  must(rmdir(target), "cannot remove %s", target);
  return 0;
}

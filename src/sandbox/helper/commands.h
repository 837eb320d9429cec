// Each command takes the arguments after its name and returns the exit code.
#pragma once

// Inside a sandbox.
int run_init(char **arguments);
int run_launch(char **arguments);
int run_exec(char **arguments);
int run_attach(char **arguments);
int run_bind_mount(char **arguments);
int run_mount(char **arguments);

// On the host, as root.
int run_monitor(char **arguments);
int run_mount_image(char **arguments);
int run_probe_idmap(char **arguments);
int run_copy_metadata(char **arguments);
int run_graft(char **arguments);
int run_ungraft(char **arguments);
int run_add_rootfs(char **arguments);
int run_remove_rootfs(char **arguments);

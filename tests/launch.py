"""Starting programs on several MPI ranks of this machine, which talk through shared memory."""
import os
import subprocess


def mpirun(ranks):
    root = ["--allow-run-as-root"] * (os.geteuid() == 0)
    return ["mpirun", *root, "--oversubscribe", "--mca", "btl", "self,vader", "-n", str(ranks)]


def run(*command, timeout=300):
    """A rank that hangs ends in a timeout. mpirun is asked to stop, so that it ends the ranks."""
    done = subprocess.run(["timeout", str(timeout), *map(str, command)], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout

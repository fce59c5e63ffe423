"""Runs students' notebooks, in processes that hold no key.

The grader's side: `_supervise` runs a notebook, `_launch` starts its process, `_watch` holds it to
`_limits`, and `_folder` looks after its files. The other side: `_worker` loads the libraries and
forks, and `_child` runs the cells in `_shell` once `_confine` has shut it in.

The other side never imports the grader's, and this file imports nothing.
"""

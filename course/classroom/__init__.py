"""What an instructor uses: release, collect, run, report and export.

Its public interface is the `course` command and the files that the command reads and writes.
"""

__all__: list[str] = []

"""The classes that take linear time: 2-SAT and renamable Horn."""

"""The compiled part. These files run only as included by the `_*.pyx` extension modules."""

"""The generated messages and stubs of steadymatch.v1."""

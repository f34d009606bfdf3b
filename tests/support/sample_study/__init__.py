"""A study that counts the components: the least that a new study has to provide."""

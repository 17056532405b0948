"""Problems and answers to and from files."""

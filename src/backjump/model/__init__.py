"""Problems stated in the user's terms, and questions beyond yes or no."""

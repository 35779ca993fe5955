"""What an application gives the recognizer, and what it gets back."""

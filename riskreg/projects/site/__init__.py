"""What the settings name: the admin site and the middleware."""

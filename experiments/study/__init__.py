"""What a study asks for: its settings, methods and instances, turned into a plan."""

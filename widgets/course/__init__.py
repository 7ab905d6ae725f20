"""The activities and exercises of each lesson."""

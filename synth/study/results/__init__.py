"""From answers to statistics, reports and a trained join cost."""

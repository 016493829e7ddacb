"""Wrong models that learners hold. Each is the machine with one rule changed, so it runs any program.

They follow the misconceptions that Kuang-Chen Lu and Shriram Krishnamurthi list in "Identifying and Correcting
Programming Language Behavior Misconceptions" (OOPSLA 2024).
"""

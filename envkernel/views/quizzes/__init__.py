"""What quizzes show: the program, the steps that explain an answer, and the forms for paper."""

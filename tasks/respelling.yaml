# What the system listens for when a caller spells one word of a free text, or gives its number digit by digit.
name: respelling
slots:
  word: {type: spelling}
  number: {type: digits}
subtasks:
  respelling:
    prompt: How is it spelled?
    phrases: ["[it's] ({word} | {number})"]
    required: []

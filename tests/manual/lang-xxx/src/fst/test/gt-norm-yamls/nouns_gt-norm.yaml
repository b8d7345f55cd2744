Tests:
  Nouns:
    sana+N: sana

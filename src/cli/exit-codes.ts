export const [FAILED, BAD_INPUT] = [1, 2];

export const FORMATS = ["text", "patch", "json", "sarif", "github", "markdown"] as const;

export type Format = (typeof FORMATS)[number];

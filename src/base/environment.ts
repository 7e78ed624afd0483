const OFF = /^(0|false|no|off|)$/i;

/** Whether an environment variable that is a switch, such as `CI`, is on. */
export const isOn = (name: string): boolean => !OFF.test(process.env[name]?.trim() ?? '');

export const nodeMajor = Number.parseInt(process.versions.node);

import { featureSettings } from '../../settings/feature-settings.js';
import { secret } from '../../settings/values.js';

export class KeysSettings extends featureSettings({
  adminKey: secret('A key with every right. Without it, the first start makes one and prints it once.'),
}) {}

# The site's languages. To add one, list it here, translate values.yaml, and add pages such as pages/index.fr.md.
- lang: en
- lang: de

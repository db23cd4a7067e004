from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("lifedata", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="acceleratedtest",
            name="distribution",
            field=models.CharField(
                choices=[
                    ("exponential", "Exponential"),
                    ("weibull", "Weibull"),
                    ("lognormal", "Lognormal"),
                    ("best", "Whichever fits best (lowest AICc)"),
                ],
                default="weibull",
                max_length=20,
                verbose_name="life distribution",
            ),
        ),
        migrations.AlterField(
            model_name="historicalacceleratedtest",
            name="distribution",
            field=models.CharField(
                choices=[
                    ("exponential", "Exponential"),
                    ("weibull", "Weibull"),
                    ("lognormal", "Lognormal"),
                    ("best", "Whichever fits best (lowest AICc)"),
                ],
                default="weibull",
                max_length=20,
                verbose_name="life distribution",
            ),
        ),
        migrations.AlterField(
            model_name="historicallifedataset",
            name="distribution",
            field=models.CharField(
                choices=[
                    ("exponential", "Exponential"),
                    ("weibull", "Weibull"),
                    ("weibull3", "Weibull, 3 parameters"),
                    ("lognormal", "Lognormal"),
                    ("normal", "Normal"),
                    ("best", "Whichever fits best (lowest AICc)"),
                ],
                default="weibull",
                max_length=20,
                verbose_name="distribution",
            ),
        ),
        migrations.AlterField(
            model_name="lifedataset",
            name="distribution",
            field=models.CharField(
                choices=[
                    ("exponential", "Exponential"),
                    ("weibull", "Weibull"),
                    ("weibull3", "Weibull, 3 parameters"),
                    ("lognormal", "Lognormal"),
                    ("normal", "Normal"),
                    ("best", "Whichever fits best (lowest AICc)"),
                ],
                default="weibull",
                max_length=20,
                verbose_name="distribution",
            ),
        ),
    ]
